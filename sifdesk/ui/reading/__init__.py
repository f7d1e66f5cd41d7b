"""The preview of a file, shared by every screen that imports one."""
