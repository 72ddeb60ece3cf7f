"""MusicXML, mended where other programs leave it incomplete, and converted to MEI."""
