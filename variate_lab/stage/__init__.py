"""What every lesson stands on: settings, films, scenes and the browser player."""
