"""Wearline's calculations, readers and reports. Nothing in here imports Streamlit."""
