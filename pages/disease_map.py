from ui.forms.disease_map.inputs import inputs
from ui.views.disease_map.tabs import show
from ui.workbench import Tool, workbench

workbench("disease_map", {"disease_map": Tool("Disease map", inputs, show)})
