from rcrel.dashboard.views.comparison import comparison_page

comparison_page()
