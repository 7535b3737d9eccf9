// Which layer may use which is held by a test on the compiled code, not by these imports.
global using TradingConnectors.Gate;
global using TradingConnectors.Journals;
global using TradingConnectors.Publishing;
global using TradingConnectors.Scheduling;
global using TradingConnectors.State;
global using TradingConnectors.Telemetry;
global using TradingConnectors.Venues;
global using TradingConnectors.Workers;
