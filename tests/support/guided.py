"""Steps through the dialog of guided mapping."""


async def begin(user, address="0x23", bus="/dev/i2c-1", **values):
    """Add a chip with guided mapping, and return the dialog at its first question."""
    dialog = await (await user.start("manual")).submit(bus=bus, address=address)
    return await dialog.submit(name="Chip", layout="guided", **values)


async def answer(dialog, choices):
    """Choose in one menu after another, from a text with a word for each."""
    for choice in choices.split():
        await dialog.choose(choice)
    return dialog


def titles(entry):
    """Return the titles of an entry's lights, without the chip's name."""
    return [part.title.removeprefix("Chip ") for part in entry.subentries.values()]
