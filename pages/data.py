from reliefplan.ui.pages.data import show

show()
