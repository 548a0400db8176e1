"""Where a lesson plays: in Streamlit, from the server's own routes, or in exported files."""
