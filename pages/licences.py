"""The licence notices of the libraries and the font that the pictures and formulas use."""

import streamlit as st

from variate_lab.hosts import licences
from variate_lab.hosts.math_font import font_notice
from variate_lab.hosts.streamlit.frame import frame

frame(licences.TITLE, "Variate Lab includes the work of others, under these terms.")
st.html(licences.as_html(font_notice(), licences.of_scripts()))
