"""An ET6038's currents, and the frames that a chip shows as time passes."""

FULL = 18.6375
"""The milliamperes of an output at full brightness, with 6 kohm and the default limit."""
STEP = FULL / 1020


def lightness(current_ma):
    """Return CIE L*, from 0 to 100."""
    share = current_ma / FULL
    return 116 * share ** (1 / 3) - 16 if share > 0.008856 else 903.3 * share


def film(clock, chip, seconds, rate=60):
    """Let time pass, and return a chip's currents at each frame."""
    frames = []
    for _ in range(round(seconds * rate)):
        clock.advance(1 / rate)
        frames.append(chip.currents_ma())
    return frames


def encodings(monkeypatch, clock, model, span_s=0):
    """Return the address and the time of each frame that is made. Making one takes a while."""
    made, encode = [], model.encode

    def noting(driver, *arguments):
        made.append((driver.address, clock.now()))
        clock.time += span_s
        return encode(driver, *arguments)

    monkeypatch.setattr(model, "encode", noting)
    return made
