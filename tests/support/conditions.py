"""Which of a form's fields the frontend shows, where core has conditional fields."""

from homeassistant.helpers import config_validation as cv
import probatio

from .texts import texts_of


def _holds(condition, values):
    if isinstance(condition, bool):
        return condition
    if "conditions" in condition:
        return all(_holds(one, values) for one in condition["conditions"])
    wanted = condition["value"] if condition.get("operator") == "in" else [condition["value"]]
    return values[condition["field"]] in wanted


def in_sight(form, **values):
    """Return the fields that are shown for some values, each of which must have its label."""

    def walk(fields, texts):
        for field in fields:
            if _holds(field.get("visible", True), values):
                if "schema" in field:
                    yield from walk(field["schema"], texts["sections"][field["name"]])
                elif texts["data"][field["name"]]:
                    yield field["name"]

    fields = probatio.to_field_list(form["data_schema"], custom_serializer=cv.custom_serializer)
    return list(walk(fields, texts_of(form)["step"][form["step_id"]]))
