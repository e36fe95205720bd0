"""What every config entry has: its life, its health, the batching of commands, and a store.

Start with entry.py, which is what set-up and unload call. chip.py adds what an entry with a chip
needs, and sends its commands through batcher.py. Each type of entry has its own subclass, in
lights/, display/ and joined/.
"""
