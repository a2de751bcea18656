from reliefplan.ui.pages.explore import show

show()
