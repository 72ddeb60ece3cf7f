"""Run as a program, tells whether Qt can open a window. If it cannot, Qt aborts the process."""

from PySide6 import __version__
from PySide6.QtGui import QFontDatabase, QGuiApplication

if __name__ == "__main__":
    application = QGuiApplication(["pyscore"])
    print(
        f"PySide6 {__version__} on {application.platformName()}, with {len(QFontDatabase.families())} fonts"
    )
