from reliefplan.ui.compare_page import show

show()
