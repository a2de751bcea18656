from reliefplan.ui.pages.guide import show

show()
