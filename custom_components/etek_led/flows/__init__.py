"""The forms of the config, options, subentry and repair flows, one file a subject.

Start with forms.py and form_flow.py, which every flow builds on, and then i2c.py, which adds a
chip. A place is where a chip is: the *_place.py files have the steps that adding, moving and
repairing share.
"""
