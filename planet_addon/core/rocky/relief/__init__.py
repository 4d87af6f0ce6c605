"""The ground between the cells: valleys, hillslopes, gullies, rivers and lake shores."""
