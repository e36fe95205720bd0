"""The blueprints that come with the integration, which delivery.py adds to Home Assistant.

HACS copies nothing outside the integration's folder, and does not follow links. So the YAML files
here are built by scripts/blueprints from the repository's blueprints/ folder. Edit those.
"""
