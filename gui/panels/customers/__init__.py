"""The customer list: its page, its dialogs, and the offer to keep an edit for later days."""
