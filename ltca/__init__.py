"""ltca"""
