"""What is said of Pollock and Schwartz alone: their claims, the errata, and the evidence."""
