from rcrel.dashboard.views.overview import overview_page

overview_page()
