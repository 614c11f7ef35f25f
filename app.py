"""EpiDesk's entry point for Streamlit."""

from ui import navigation, tab, warmup

page = navigation.route()
if page.url_path == "disease_map":
    warmup.before_map()
tab.resume(page.url_path)
page.run()
tab.keep()
warmup.after_page()
