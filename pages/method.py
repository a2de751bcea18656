from reliefplan.ui.pages.method import show

show()
