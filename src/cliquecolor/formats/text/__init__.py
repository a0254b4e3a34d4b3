"""Bytes and text: decoding, archives, words and numbers, and safe output."""
