"""The readers of text, of JSON and of rdec's own exports, which join the earlier steps."""
