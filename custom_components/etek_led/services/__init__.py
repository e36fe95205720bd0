"""The integration's own actions.

Start with actions.py, which registers each with its fields. schema.py checks a call with the
readers of fields.py, targets.py decides which entities it reaches, and lights.py performs the
actions for lights. ../services.yaml describes the forms.
"""
