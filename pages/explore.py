from reliefplan.ui.explore_page import show

show()
