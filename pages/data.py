from reliefplan.ui.data_page import show

show()
