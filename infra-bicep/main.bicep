// Everything that Understudy needs before its code is deployed. upload-events.bicep follows the code.
targetScope = 'subscription'

@description('Names the resource group, rg-<name>.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers the Flex Consumption plan.')
param location string

@description('The memory of an instance. 2,048 MB comes with one core, and 4,096 MB with two.')
@allowed([2048, 4096])
param instanceMemoryMB int = 4096

@description('The most instances that the app scales out to.')
@minValue(1)
@maxValue(1000)
param maximumInstanceCount int = 40

@description('Instances kept running for builds and purges. They start those sooner, and are billed while idle.')
@minValue(0)
param alwaysReadyDurableInstances int = 0

@description('When data sets with deletions or new files are summarized again: NCRONTAB, in UTC.')
param rebuildSchedule string = '0 0 * * * *'

@description('When lost or paused work is looked for: NCRONTAB. Each run is billed for a second at least.')
param upkeepSchedule string = '0 */10 * * * *'

// The host holds a whole body in memory, up to 384 MB for the largest. 1,280 MB are for the processes and the cache.
@description('The HTTP requests that an instance takes at once. Raise it only if no client sends a large file whole.')
@minValue(1)
param httpConcurrency int = (instanceMemoryMB - 1280) / 384

var name = 'understudy-${uniqueString(subscription().id, environmentName, location)}'
var tags = { 'azd-env-name': environmentName }

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module storage 'modules/storage.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags }
}

module monitoring 'modules/monitoring.bicep' = {
  scope: group
  params: { name: name, location: location, tags: tags }
}

module app 'modules/app.bicep' = {
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    storageAccountName: storage.outputs.accountName
    packageContainer: storage.outputs.packageContainer
    identityName: storage.outputs.identityName
    insightsName: monitoring.outputs.insightsName
    instanceMemoryMB: instanceMemoryMB
    maximumInstanceCount: maximumInstanceCount
    alwaysReadyDurableInstances: alwaysReadyDurableInstances
    rebuildSchedule: rebuildSchedule
    upkeepSchedule: upkeepSchedule
    httpConcurrency: httpConcurrency
  }
}

output AZURE_RESOURCE_GROUP string = group.name
output UNDERSTUDY_APP string = name
output UNDERSTUDY_STORAGE_ACCOUNT string = storage.outputs.accountName
output UNDERSTUDY_PAGE string = 'https://${app.outputs.hostName}/api/ui'
