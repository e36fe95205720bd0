"""The integration's own actions.

Start with actions.py, which registers each with its schema. targets.py decides which entities a
call reaches, and alerts.py performs the actions for alerts. ../services.yaml describes the fields.
"""
