"""The certificate of insurance for a consignment under an open policy."""

from sifdesk.law.messages import N_
from sifdesk.letters.document import Letter, Line, Style, Table
from sifdesk.letters.kinds.tea import PolicyLetters, clauses_of
from sifdesk.office.tea.consignments import Consignment
from sifdesk.office.tea.labels import term_rows
from sifdesk.tea.changes import consignment_terms
from sifdesk.tea.proposal import Terms

# A certificate goes to buyers and banks, so it says nothing of rates or of the loss ratio.
_SHOWN = (
    "goods cover value_per_kg to packing modes container storage_days multi_transit "
    "intermediate_days processing jettison fob port port_storage_days shut_out_craft shut_out_days"
)


class Certificates(PolicyLetters):
    """Writes the certificates of one open policy."""

    def certificate(self, sent: Consignment) -> Letter:
        words, detail = self._words, sent.detail
        terms = consignment_terms(self._policy.terms_before(sent.number), detail.consignment)
        shown = {name: value for name, value in terms.values.items() if name in _SHOWN.split()}
        quantity, label = "invoice_value", N_("Invoice or C.I.F. value")
        if terms["kg"]:
            quantity, label = "kg", N_("Quantity")
        elif terms["agreed_value"]:
            label = N_("Agreed value on the garden invoice")
        own = (
            (N_("Invoice or consignment note"), sent.invoice),
            (N_("Despatched on"), words.date(sent.day)),
            (N_("Sent from"), detail.sent_from),
            (N_("Sent to"), detail.sent_to),
            (label, words.quantity(terms.figure(quantity).quantity)),
        )
        lines = [Line((words.text(name), value)) for name, value in own if value]
        lines += map(Line, term_rows(Terms(terms.keys, shown), words))
        insured = self._money(detail.sum_insured)
        lines.append(Line((words.text(N_("Sum insured")), insured), Style.TOTAL))
        fields = clauses_of(terms) | {
            "sum_insured": insured,
            "amount_in_words": words.in_words(detail.sum_insured),
            "is_srcc_only": terms["cover"] == "srcc-only",
        }
        table = Table((45, 55), (), (), lines)
        return self._letter("tea-certificate", f"D{sent.number}", sent.day, fields, [table])
