"""The state machine's chips and lights, and the values that its rules draw."""

from hypothesis import strategies as st

# With 6 kohm, 30 outputs in use and a 40 mA limit, it is the ground pin that binds: 11/16 of 42.6.
CHIPS = {
    0x3A: {"limit": 40, "full": 42.6 * 11 / 16, "steps": 1020, "first": 1},
    0x23: {"limit": 12.7, "full": 12.625, "steps": 100, "first": 0},
}
LIGHTS = {"a": (0x3A, 1, 3), "b": (0x3A, 4, 6), "ring": (0x3A, 7, 30), "c": (0x23, 6, 11)}
ADDRESSES, NAMES = st.sampled_from(list(CHIPS)), st.sampled_from(list(LIGHTS))
# Left alone, Hypothesis prefers small numbers, and faint lights never change range.
BYTES = st.integers(0, 254).map(lambda below_full: 255 - below_full)
COMPONENTS, TRANSITIONS = (
    st.sampled_from([255, 255, 230, 180, 40, 0]),
    st.sampled_from([0, 0.1, 0.4]),
)
RGB = st.tuples(COMPONENTS, COMPONENTS, COMPONENTS)
EVERY_LIGHT = [f"light.{name}" for name in LIGHTS]
JOINED, MEMBERS = "light.joined", ("c", "ring", "a")
REACHED = {
    **{name: [name] for name in LIGHTS},
    "joined": MEMBERS,
    "hall": MEMBERS,  # An area with the joined light, its members and a group of groups of them.
    "pair": ["a", "b"],  # A group on one chip, which is unavailable with it.
}
"""The lights that each target stands for."""
ALERT_TARGETS = st.sampled_from(["pair", *REACHED])
SLOW_FADE_S = 20
ALERT_IDS = st.sampled_from(["door", "leak", "mail"])
PATTERNS = st.one_of(
    st.tuples(st.just("show_progress"), st.fixed_dictionaries({"progress": st.floats(0, 100)})),
    st.tuples(
        st.just("set_pixels"),
        st.fixed_dictionaries(
            {"colors": RGB | st.tuples(RGB) | st.dictionaries(st.just(1), RGB, min_size=1)}
        ),
    ),
)
ONE_ASPECT = st.one_of(
    st.fixed_dictionaries({"brightness": st.integers(1, 255)}),
    st.fixed_dictionaries({"rgb_color": RGB}),
    st.fixed_dictionaries(
        {"effect": st.sampled_from(["off", "rainbow", "comet", "progress 35", "pixels red pink"])}
    ),
)
PIXELS = {name: (last + 1 - first) // 3 for name, (_, first, last) in LIGHTS.items()}
CHIP_NAMES = {address: f"chip_{address}" for address in CHIPS}
LIMITS = {address: f"number.{name}_brightness_limit" for address, name in CHIP_NAMES.items()}


def indexes(name):
    address, first, last = LIGHTS[name]
    return range(first - CHIPS[address]["first"], last + 1 - CHIPS[address]["first"])
