"""A server's address and password, as somebody types them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget
from sqlalchemy import URL

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.store.dialects.addresses import read_address
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.widgets import button, label, row

_USUAL = URL.create("postgresql", "sifdesk", database="sifdesk")


class AddressForm(QWidget):
    def __init__(self, known: str | None) -> None:
        super().__init__()
        url = read_address(known) if known else _USUAL
        certificate = url.normalized_query.get("sslrootcert", [""])[0]
        self._options = url.difference_update_query(["host", "sslrootcert"]).query
        self._had_certificate = bool(certificate)
        self.boxes: dict[str, QLineEdit] = {}
        form = QFormLayout(self, labelAlignment=Qt.AlignmentFlag.AlignLeft)
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, caption, text in (
            ("host", _("Server"), url.host or url.normalized_query.get("host", [""])[0]),
            ("port", _("Port number"), str(url.port or "")),
            ("database", _("Database"), url.database),
            ("user", _("Database user"), url.username),
            ("password", _("Server password"), ""),
            ("certificate", _("Certificate"), certificate),
        ):
            box = self.boxes[name] = QLineEdit(text or "")
            box.setAccessibleName(caption)
            form.addRow(
                label(caption, wrap=False),
                self._with_chooser(box) if name == "certificate" else box,
            )
        self.boxes["certificate"].setPlaceholderText(_("Optional, to check the server's identity"))
        self.boxes["host"].setPlaceholderText(_("Its name or address on the network"))
        self.boxes["port"].setPlaceholderText("5432")
        self.boxes["password"].setEchoMode(QLineEdit.EchoMode.Password)
        self.setFocusProxy(self.boxes["password" if known else "host"])

    def location(self) -> str:
        """Return the address that was typed, with its password, or refuse it."""
        names = ("host", "port", "database", "user")
        host, port, database, user = (self.boxes[name].text().strip() for name in names)
        if not (host and database and user):
            raise Refused(_("Give the server, the database and its user."))
        if port and not (port.isdecimal() and len(port) < 6 and 0 < int(port) < 2**16):
            raise Refused(_("The port is a number, such as 5432."))
        is_socket = host.startswith("/")
        if not is_socket and (set(host) & set("/@? ") or host.count(":") == 1):
            raise Refused(_("Give only the server's name or address, such as 192.168.1.10."))
        options = self._checking() | ({"host": host} if is_socket else {})
        return URL.create(
            "postgresql",
            user,
            self.boxes["password"].text() or None,
            None if is_socket else host,
            int(port) if port else None,
            database,
            options,
        ).render_as_string(hide_password=False)

    def _checking(self) -> dict[str, str | tuple[str, ...]]:
        """Return the address's options, less a check whose certificate was taken away."""
        options = dict(self._options)
        if certificate := self.boxes["certificate"].text().strip():
            if options.get("sslmode") != "verify-ca":
                options["sslmode"] = "verify-full"
            options["sslrootcert"] = certificate
        elif self._had_certificate:
            options["sslmode"] = "require"
        return options

    def _with_chooser(self, box: QLineEdit) -> QWidget:
        """Wrap the row in a widget: PySide deletes a bare layout's widgets twice at exit."""
        both = QWidget()
        both.setLayout(row(box, button(_("Choose…"), self._choose)))
        return both

    def _choose(self) -> None:
        if files := file_dialogs.files_to_open(self, _("Certificate"), "PEM (*.crt *.pem *)"):
            self.boxes["certificate"].setText(str(files[0]))
