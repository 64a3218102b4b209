# Shared by the bases that load Google's tags.
values:
  googleLoader: googleTag # or destination, for an optimised container
  consentMode: basic # or advanced, in which Google's tags send cookieless pings without consent
