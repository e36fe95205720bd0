"""The one error that the engine raises."""


class EtekError(Exception):
    """Something that the user should be told, as a translation key and its placeholders.

    The placeholder "field" is the key of the setting at fault, if there is one.
    """

    def __init__(self, key: str, **placeholders: object) -> None:
        self.key = key
        self.placeholders = {name: str(value) for name, value in placeholders.items()}
        details = ", ".join(f"{name} {value}" for name, value in self.placeholders.items())
        super().__init__(key.replace("_", " ") + (f" ({details})" if details else ""))

    @property
    def field(self) -> str:
        """Return the setting at fault, or nothing."""
        return self.placeholders.get("field", "")

    def detached(self) -> EtekError:
        """Return a copy that is safe to keep: a traceback holds on to open files."""
        return EtekError(self.key, **self.placeholders)
