"""What results share: their data, their wording, and how they are shown and saved."""
