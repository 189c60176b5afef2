"""The import-linter contract `may_import`: a table of a package's folders, and what each may import."""

from importlinter import Contract, ContractCheck, fields, output


class MayImport(Contract):
    """Each line of `folders` is `folder: other other`. It names only earlier lines, so there is no cycle.

    Only direct imports count, lazy and type-only ones too. Every folder of `package` needs a line.
    """

    package = fields.StringField()
    folders = fields.ListField(subfield=fields.StringField())
    open_to_all = fields.ListField(subfield=fields.StringField(), required=False)

    def check(self, graph, verbose):
        allowed, faults = {}, []
        for line in self.folders:
            folder, _, others = line.partition(":")
            later = [other for other in others.split() if other not in allowed]
            faults += [f"{folder} names {other}, which has no line above it" for other in later]
            allowed[folder] = {folder, *others.split(), *(self.open_to_all or ())}
        present = {self._folder(module) for module in graph.find_children(self.package)}
        faults += [f"{folder} has no line: add one to pyproject.toml" for folder in present - {*allowed}]
        faults += [f"{folder} has a line, but does not exist" for folder in {*allowed} - present]
        for module in graph.find_descendants(self.package):
            folder = self._folder(module)
            for imported in graph.find_modules_directly_imported_by(module):
                other = self._folder(imported)
                if other and other not in allowed.get(folder, present):
                    faults.append(f"{folder} may not import {other}: {module} -> {imported}")
        return ContractCheck(kept=not faults, metadata={"faults": sorted(faults)})

    def render_broken_contract(self, check):
        for fault in check.metadata["faults"]:
            output.print_error(fault, bold=False)

    def _folder(self, module):
        """The folder of `package` that holds a module, or None for a module outside it."""
        inner = module.removeprefix(f"{self.package}.")
        return inner.partition(".")[0] if inner != module else None
