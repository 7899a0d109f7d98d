import io
import subprocess

from pypdf import PdfReader


def page_texts(data):
    """Each page's text in drawing order, with all white space reduced to single spaces."""
    text = subprocess.run(
        ["pdftotext", "-raw", "-", "-"], input=data, capture_output=True, check=True
    ).stdout
    return [" ".join(page.split()) for page in text.decode().split("\f")[:-1]]


def reader(data):
    return PdfReader(io.BytesIO(data))
