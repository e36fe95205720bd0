"""The integration's own actions.

Start with actions.py, which registers each with its schema. targets.py decides which entities a
call reaches, and lights.py performs the actions for lights. ../services.yaml describes the fields.
"""
