"""What surrounds every page.

Its script cannot sit beside `ui/pages`, since Streamlit would take that folder for its menu.
"""
