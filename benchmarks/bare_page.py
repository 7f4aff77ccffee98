"""The yardstick for dashboard.py: a Streamlit page with one number and one Plotly chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st


def chart_page() -> None:
    st.title("Bare")
    shape = st.number_input("Shape", value=2.0)
    age = np.linspace(0, 3, 200)
    st.plotly_chart(go.Figure(go.Scatter(x=age, y=np.exp(-(age**shape)))))


def blank_page() -> None:
    st.title("Blank")


st.set_page_config(layout="wide")
st.navigation([st.Page(chart_page, title="Bare"), st.Page(blank_page, title="Blank")]).run()
