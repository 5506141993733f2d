"""Charts, text, drawings and the report. Nothing in here uses Streamlit."""
