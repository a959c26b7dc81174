class web {
  package { 'nginx': }
}
