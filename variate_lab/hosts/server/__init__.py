"""The command, and what the server does beyond Streamlit's own work."""
