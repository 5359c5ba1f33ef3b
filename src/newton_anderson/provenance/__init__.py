"""What each job read and ran on, and the archives that keep it."""
