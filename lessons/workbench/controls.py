"""Settings whose defaults and meaning depend on what was typed."""

from collections.abc import Mapping

from lessons.authoring import Settings


def listed(
    settings: Settings, key: str, label: str, options: Mapping[str, str], default: str
) -> str:
    """A choice in the top row, whose default need not be its first option."""
    first = {default: options[default], **options}
    chosen = settings.choice(key, label, first, place="top")
    settings.controls[-1]["options"] = list(options.items())
    return chosen


def forget(settings: Settings, *starts: str) -> None:
    """Put back to their defaults the settings that start so, unless they were just edited."""
    for key in list(settings.texts):
        whole = key in starts or key[: key.find(".") + 1] in starts
        if whole and key not in settings.edited:
            del settings.texts[key]
