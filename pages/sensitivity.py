from reliefplan.ui.sensitivity_page import show

show()
