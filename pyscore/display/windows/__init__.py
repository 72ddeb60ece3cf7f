"""The display's windows and menus, and the input that they send to the service."""
