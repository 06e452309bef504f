// A service that writes requests to a database in batches. While it runs, it tunes how long it waits for a batch to fill, and
// how large one may be, so that the database has the least work and the requests are still answered in time.
//
//     dotnet run -c Release --project examples/HostedService
//     peaktrack watch service.journal
using HostedService;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PeakTrack;

HostApplicationBuilder builder =
    new(new HostApplicationBuilderSettings { Args = args, ContentRootPath = AppContext.BaseDirectory });

// Without ErrorOnUnknownConfiguration, the binder passes over a misspelt key and a list's bad item in silence.
T Bind<T>(string key) => builder.Configuration.GetRequiredSection(key).Get<T>(how => how.ErrorOnUnknownConfiguration = true)!;

SearchSpace knobs = new(Bind<Variable[]>("Knobs"));
TrackerOptions options = Bind<TrackerOptions>("Tuning") with { Clock = TimeProvider.System };
builder.Services.AddSingleton(_ => new Tracker(knobs, Goal.Minimize, options));

builder.Services.AddSingleton<BatchWriter>();
builder.Services.AddHostedService(services => services.GetRequiredService<BatchWriter>());
builder.Services.AddHostedService<Customers>();
builder.Services.AddHostedService<Tuner>();
await builder.Build().RunAsync();
