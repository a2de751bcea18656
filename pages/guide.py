from reliefplan.ui.guide_page import show

show()
