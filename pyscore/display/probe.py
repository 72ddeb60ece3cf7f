"""A program that tells whether Qt can open a window. If Qt cannot, it aborts the whole process."""

from PySide6 import __version__
from PySide6.QtGui import QFontDatabase, QGuiApplication

if __name__ == "__main__":
    application = QGuiApplication(["pyscore"])
    print(
        f"PySide6 {__version__} on {application.platformName()}, with {len(QFontDatabase.families())} fonts"
    )
