- name: Start
  href: index.md
- name: Types
  href: ../../artifacts/api/metadata/
