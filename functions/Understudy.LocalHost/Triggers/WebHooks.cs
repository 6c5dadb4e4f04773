using Microsoft.Azure.WebJobs;
using Microsoft.Azure.WebJobs.Host.Config;
using Microsoft.Extensions.DependencyInjection;

#pragma warning disable CS0618 // IWebHookProvider is marked obsolete, but the Durable client binding fails without one.

namespace Understudy.LocalHost.Triggers;

/// <summary>
/// Takes the web hook that an extension registers. The local host calls it in process, and serves it to nobody.
/// </summary>
internal sealed class WebHooks : IWebHookProvider
{
    private static readonly Uri Address = new("http://localhost/runtime/webhooks");

    private IAsyncConverter<HttpRequestMessage, HttpResponseMessage>? hook;

    public void AddTo(IServiceCollection services) => services.AddSingleton<IWebHookProvider>(this);

    public Uri GetUrl(IExtensionConfigProvider extension)
    {
        hook = (IAsyncConverter<HttpRequestMessage, HttpResponseMessage>)extension;
        return Address;
    }

    /// <summary>Delivers an event to a function as Event Grid would.</summary>
    public async Task NotifyAsync(AppFunction function, HttpContent events, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(
            HttpMethod.Post,
            $"{Address}?functionName={WebJobsFunctions.IdOf(function)}"
        );
        request.Content = events;
        request.Headers.Add("aeg-event-type", "Notification");
        using var response = await hook!.ConvertAsync(request, cancellation);
        response.EnsureSuccessStatusCode();
    }
}
