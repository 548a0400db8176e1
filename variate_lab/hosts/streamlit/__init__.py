"""The Streamlit pieces that every page shares."""
