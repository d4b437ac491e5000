"""What every layer shares: errors, text, numbers and safe output."""

VERSION = "0.3.0"
