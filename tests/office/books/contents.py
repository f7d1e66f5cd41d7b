from sifdesk.office.books.save import all_books


def book_contents(office):
    """Return what every book holds, without the files that its rows came from."""
    return {book.name: list(map(book.values_of, records)) for book, records in all_books(office)}
