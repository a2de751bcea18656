from reliefplan.ui.method_page import show

show()
