"""ABC, read into MusicXML."""
