"""Every table. The most used are named here; the rest go by their module."""

from sifdesk.store.tables import decisions, field_work, letters, money, register, stations, tea
from sifdesk.store.tables.assessment import drafts, assessed_units, assessed_accounts, event_tests, checks, acceptances, approvals, workings
from sifdesk.store.tables.books import areas, insureds, registrations, harvests, factory_returns, prices, rankings, declarations, fires, findings, yields, rates
from sifdesk.store.tables.core import journal, superseded, attachments, about, settings, users
from sifdesk.store.tables.parts import metadata

__all__ = ['about', 'acceptances', 'approvals', 'areas', 'assessed_accounts', 'assessed_units', 'attachments', 'checks', 'decisions', 'declarations', 'drafts', 'event_tests', 'factory_returns', 'field_work', 'findings', 'fires', 'harvests', 'insureds', 'journal', 'letters', 'metadata', 'money', 'prices', 'rankings', 'rates', 'register', 'registrations', 'settings', 'stations', 'superseded', 'tea', 'users', 'workings', 'yields']
