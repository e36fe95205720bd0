"""Adding a part to a chip that has little or no room for it."""


async def test_a_light_on_the_last_two_outputs_is_single(user, bare_chip):
    await user.add_light(bare_chip, kind="mono", outputs="1-34")
    dialog = await user.subentry(bare_chip)
    assert (dialog.shown("kind"), dialog.shown("outputs")) == ("mono", "35")


async def test_no_output_is_suggested_when_all_are_taken(user, chip):
    dialog = await user.subentry(chip)
    assert (dialog.shown("outputs"), dialog.placeholders["free"]) == ("", "\N{EN DASH}")
    assert (await dialog.submit(outputs="1-3")).errors == {"outputs": "output_in_use"}


async def test_six_digits_leave_no_led_for_an_indicator(user, spi):
    entry = await user.add_display(digits=6)
    dialog = await user.subentry(entry, "indicator")
    assert (dialog.shown("grid"), dialog.shown("segment")) == (1, 1)
    assert (await dialog.submit()).errors == {"base": "indicator_in_digit"}
