"""The server's side of the dashboard card, whose JavaScript is in frontend/.

Start with view.py, which builds the layouts and frames that ../websocket.py sends. resource.py
serves the JavaScript. alert_list.py and calibration.py have the commands of those two dialogs.
"""
