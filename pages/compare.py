from reliefplan.ui.pages.compare import show

show()
