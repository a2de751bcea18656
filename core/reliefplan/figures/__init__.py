"""Charts and maps, free of Streamlit so that reports can use them."""
