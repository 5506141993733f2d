from rcrel.dashboard.views.limit_state.page import limit_state_page

limit_state_page("shear")
