from reliefplan.ui.pages.sensitivity import show

show()
