from rcrel.dashboard.views.own_equation.page import own_equation_page

own_equation_page()
