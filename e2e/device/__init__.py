"""The packages of firmware/, built by the real ESPHome and run on this computer."""
